#!/usr/bin/env bash
# Runs PostgreSQL and several silos on this machine, all on loopback.
set -euo pipefail

usage() {
    cat <<'END'
Usage: infra/local-cluster.sh COMMAND

  start [N]   Start PostgreSQL and silos 1 to N (default 3). Those that run already are left alone,
              so this also adds silos and replaces lost ones.
  status      List the silos, with their addresses and process ids.
  stop        Stop them all. The markets are kept, and running ones resume at the next start.

  CLUSTER_DIR            Data, logs and program. Default: infra/.local, or /var/lib/transactive-local for root.
  CLUSTER_HTTP_PORT      Silo 1's console; the others follow. Default: 5081.
  CLUSTER_POSTGRES_PORT  Default: 5433.
  CLUSTER_PROGRAM        A built 'transactive' to run. Default: publish this checkout.
END
}

repository=$(cd "$(dirname "$0")/.." && pwd)
if [ "$(id -u)" = 0 ]; then
    # PostgreSQL refuses to run as root, and the user who runs it instead may not get into root's folders.
    folder=${CLUSTER_DIR:-/var/lib/transactive-local}
else
    folder=${CLUSTER_DIR:-$repository/infra/.local}
fi
case $folder in /*) ;; *) folder=$PWD/$folder ;; esac
http_port=${CLUSTER_HTTP_PORT:-5081}
postgres_port=${CLUSTER_POSTGRES_PORT:-5433}
program=${CLUSTER_PROGRAM:-$folder/program/transactive}

fail() {
    echo "$*" >&2
    exit 1
}

postgres_tool() {
    local tool
    tool=$(command -v "$1" || printf '%s\n' /usr/lib/postgresql/*/bin/"$1" | sort -V | tail -n 1)
    [ -x "$tool" ] || fail "PostgreSQL's server is not installed. Install it: apt-get install postgresql, or brew install postgresql."
    shift
    if [ "$(id -u)" = 0 ]; then
        (cd "$folder/postgres" && setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$tool" "$@")
    else
        (cd "$folder/postgres" && "$tool" "$@")
    fi
}

postgres_runs() {
    [ -d "$folder/postgres/data" ] && postgres_tool pg_ctl status --pgdata data >/dev/null
}

start_postgres() {
    if [ ! -f "$folder/postgres/data/PG_VERSION" ]; then
        mkdir -p "$folder/postgres"
        chmod 700 "$folder/postgres"
        od -An -N16 -tx1 /dev/urandom | tr -d ' \n' >"$folder/postgres/password"
        [ "$(id -u)" != 0 ] || chown -R nobody "$folder/postgres"
        postgres_tool initdb --pgdata data --username transactive --pwfile password --auth scram-sha-256 --encoding UTF8 --no-locale >/dev/null
    fi

    postgres_runs || postgres_tool pg_ctl start --pgdata data --log log \
        --options "-p $postgres_port -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=300" >/dev/null ||
        fail "PostgreSQL did not start; see $folder/postgres/log. If port $postgres_port is taken, set CLUSTER_POSTGRES_PORT."
}

# A process id alone may have passed to another program since, so a silo's file also holds the time at which it started.
identify() {
    LC_ALL=C TZ=UTC ps -o pid=,lstart=,stat= -p "$1" | awk '$NF !~ /^Z/ { $NF = ""; print }'
}

silo_pid() {
    cut -d ' ' -f 1 "$folder/silo-$1.pid"
}

silo_runs() {
    [ -s "$folder/silo-$1.pid" ] && [ "$(identify "$(silo_pid "$1")")" = "$(cat "$folder/silo-$1.pid")" ]
}

running_silos() {
    local file number
    for file in "$folder"/silo-*.pid; do
        number=${file##*/silo-}
        if silo_runs "${number%.pid}"; then
            echo "${number%.pid}"
        fi
    done | sort -n
}

silo_url() {
    sed -n 's/^Transactive Orleans is at //p' "$folder/silo-$1.log"
}

start_silo() {
    : >"$folder/silo-$1.log"
    # In the environment, the password stays out of the list of processes.
    TRANSACTIVE_POSTGRES="Host=127.0.0.1;Port=$postgres_port;Database=postgres;Username=transactive;Password=$(cat "$folder/postgres/password")" \
        nohup "$program" serve --urls "http://127.0.0.1:$((http_port + $1 - 1))" </dev/null >>"$folder/silo-$1.log" 2>&1 &
    identify $! >"$folder/silo-$1.pid" || true
}

await_silo() {
    local deadline=$((SECONDS + 180))
    until [ -n "$(silo_url "$1")" ]; do
        silo_runs "$1" && [ $SECONDS -lt $deadline ] || fail "Silo $1 did not start; '$0 stop' stops the rest. It wrote: $(cat "$folder/silo-$1.log")"
        sleep 0.2
    done
}

start() {
    local number
    [[ $1 =~ ^([1-9]|1[0-9]|20)$ ]] || fail "Give a number of silos from 1 to 20."
    start_postgres
    if [ -z "${CLUSTER_PROGRAM:-}" ] && [ -z "$(running_silos)" ]; then
        echo "Building..."
        dotnet publish "$repository/src/TransactiveOrleans.Host" --configuration Release --output "$folder/program" --verbosity quiet --nologo
    fi

    for number in $(seq "$1"); do
        silo_runs "$number" || start_silo "$number"
    done
    for number in $(seq "$1"); do
        await_silo "$number"
    done
    status
}

status() {
    local number
    if postgres_runs; then
        echo "PostgreSQL runs, in $folder/postgres"
    else
        echo "PostgreSQL is stopped"
    fi

    for number in $(running_silos); do
        echo "Silo $number  $(silo_url "$number")  process $(silo_pid "$number")  $folder/silo-$number.log"
    done
}

stop() {
    local number deadline=$((SECONDS + 60))
    for number in $(running_silos); do
        kill "$(silo_pid "$number")" || true
    done
    while [ -n "$(running_silos)" ] && [ $SECONDS -lt $deadline ]; do
        sleep 0.2
    done
    for number in $(running_silos); do
        kill -9 "$(silo_pid "$number")" || true
    done

    # Last, because the silos tell it that they are leaving.
    if postgres_runs; then
        postgres_tool pg_ctl stop --pgdata data --mode fast >/dev/null
    fi
    status
}

case ${1:-} in
    start) start "${2:-3}" ;;
    status | stop) "$1" ;;
    -h | --help) usage ;;
    *)
        usage >&2
        exit 2
        ;;
esac
