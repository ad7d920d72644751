#!/bin/sh
# Stands in for the browser's executable, and starts it in the link's namespace.
exec nsenter ${NSENTER_FLAGS:?} "${BROWSER_PATH:?}" "$@"
