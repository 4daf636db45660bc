#define BOOST_TEST_MODULE nimby
#include <boost/test/unit_test.hpp>
