#!/bin/bash
# The cheap version of each validation case.
source tests/support/harness.sh

"${PYTHON:-/usr/bin/python3}" tests/validation/run --quick --work "$TEST_TMP"
