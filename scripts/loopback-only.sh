#!/bin/sh
# Usage: loopback-only.sh COMMAND [ARGUMENT]...
#
# Runs a command in a network namespace that has only loopback. Where the machine
# allows none, it runs the command as it is.
set -eu

if unshare --map-root-user --net ip link set lo up 2>/dev/null; then
	exec unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
fi
exec "$@"
