#!/bin/sh
# Installs those Debian packages of the named groups that are missing.
set -eu

packages_of() {
  case $1 in
    build) echo gcc libc6-dev make binutils pkg-config libyaml-dev \
      libmicrohttpd-dev libjansson-dev libuv1-dev libcurl4-openssl-dev \
      libsqlite3-dev libpq-dev libexpat1-dev libarchive-dev libutf8proc-dev zlib1g-dev nettle-dev ;;
    demo) echo curl jq ;;
    test) echo check curl jq openssl python3 python3-venv postgresql prometheus \
      chromium chromium-driver ;;
    bench) echo python3 python3-venv wrk nginx-light postgresql ;;
    deb) echo dpkg-dev git ;;
    image) echo debootstrap buildah ;;
    manifests) echo docker-compose systemd procps ;;
    fuzz) echo clang libclang-rt-dev ;;
    lint) echo clang-format clang-tidy eslint node-typescript ;;
    *) echo "usage: $0 GROUP...: there is no group '$1'" >&2; exit 2 ;;
  esac
}

wanted=
for group in "$@"; do
  wanted="$wanted $(packages_of "$group")"
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian. If the next step fails, install the equivalents of:$wanted" >&2
  exit 0
fi

missing=
for package in $wanted; do
  [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing:$missing"
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word a package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
