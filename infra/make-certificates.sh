#!/usr/bin/env bash
# Makes DIR/node, a folder for --silo-tls, and DIR/ca.key, the key of the cluster's own authority, which no node needs.
# Run again, it keeps the authority and renews the node's certificate, so nodes can be restarted one by one.
set -euo pipefail
[ $# = 1 ] || { echo "Usage: infra/make-certificates.sh DIR" >&2; exit 2; }

umask 077
mkdir -p "$1/node"
cd "$1"
new_key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes)
if [ ! -f ca.key ]; then
    openssl req -x509 "${new_key[@]}" -days 3650 -subj "/CN=Transactive Orleans cluster" -keyout ca.key -out node/ca.crt
fi

openssl req "${new_key[@]}" -subj "/CN=transactive" -keyout node/tls.key |
    openssl x509 -req -days 365 -CA node/ca.crt -CAkey ca.key -set_serial "0x$(openssl rand -hex 16)" -out node/tls.crt \
        -extfile <(printf '%s\n' "basicConstraints = CA:FALSE" "extendedKeyUsage = serverAuth, clientAuth")
echo "Give each node --silo-tls $PWD/node. Keep $PWD/ca.key to yourself."
