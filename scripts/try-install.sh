#!/usr/bin/env bash
# Installs `fusion` as a user would, into a temporary folder, and runs the sample that comes with it.
# Usage: try-install.sh tarball|git. From git, it is the last commit that is installed.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

case ${1:-} in
  tarball) package=./$(npm pack --silent "$checkout") ;;
  git) package=git+file://$checkout#$(git -C "$checkout" rev-parse HEAD) ;;
  *) echo 'Name a way to install: tarball or git.' >&2 && exit 2 ;;
esac

npm install --global --prefix "$folder/global" --no-audit --no-fund "$package"
fusion=$folder/global/bin/fusion

cp -R global/lib/node_modules/identity-fusion/examples/company sample
"$fusion" run -C sample | head -n 1
"$fusion" run -C sample --json | grep -o '"changed":false'
test -s sample/out/report.html
