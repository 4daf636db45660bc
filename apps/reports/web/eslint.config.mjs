import js from "@eslint/js";

// The files are joined into one script and share their top-level names, so TypeScript checks for undefined ones.
export default [
  js.configs.recommended,
  { files: ["*.js"], languageOptions: { sourceType: "script" }, rules: { "no-undef": "off", eqeqeq: "error" } },
];
