#!/bin/sh
# The command of the installed app, whose own runtime serves as Node.
self=$0
while [ -L "$self" ]; do
  link=$(readlink "$self")
  case $link in /*) self=$link ;; *) self=$(dirname "$self")/$link ;; esac
done
resources=$(cd "$(dirname "$self")/.." && pwd -P)

runtime=$resources/../h5desk-app
[ -x "$runtime" ] || runtime=$resources/../MacOS/H5Desk
ELECTRON_RUN_AS_NODE=1 exec "$runtime" "$resources/app.asar/dist/h5desk.cjs" "$@"
