#!/usr/bin/env bash
# `harness/slurm.sh COMMAND...` starts a Slurm of one node on loopback, runs the command beside it, and stops it.
# Its configuration, key and state are in a temporary folder, so it touches no Slurm that the machine may have.
set -euo pipefail
PATH=$PATH:/usr/sbin
[ "$(id -u)" = 0 ] || { echo 'error: Slurm needs root. Run this with sudo, or in a container.' >&2; exit 1; }
for program in munged slurmctld slurmd sbatch; do
  command -v $program >/dev/null || { echo "error: there is no $program. Install slurm-wlm and munge." >&2; exit 1; }
done

home=$(mktemp -d)
chmod 755 "$home"
export SLURM_CONF=$home/slurm.conf
daemons=()
stop() {
  status=$?
  set +e
  [ $status = 0 ] || tail -n 15 "$home"/*.log >&2
  if [ -n "${ready:-}" ]; then
    scancel --user=root
    for _ in {1..40}; do [ -n "$(squeue --noheader)" ] && sleep 1 || break; done
  fi
  kill "${daemons[@]}" 2>/dev/null
  wait
  rm -rf "$home"
  exit $status
}
trap stop EXIT

read -r controller_port node_port < <(node -e '
  const listen = () => new Promise((done) => require("net").createServer().listen(0, "127.0.0.1", function () { done(this) }));
  Promise.all([listen(), listen()]).then((all) => { console.log(all.map((each) => each.address().port).join(" ")); process.exit() })')
mkdir "$home/state" "$home/spool"
(umask 077 && head -c 1024 /dev/urandom >"$home/munge.key")

# The GPU is only a count, which lets --gpus be scheduled.
echo 'Name=gpu File=/dev/null' >"$home/gres.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=townes
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
SlurmdUser=root
AuthInfo=socket=$home/munge.socket,cred_expire=5
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=2
SlurmdParameters=config_overrides
GresTypes=gpu
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 Gres=gpu:1
PartitionName=main Nodes=localhost Default=YES
PartitionName=gpu Nodes=localhost
CONF

# Slurm binds to the address of the machine's name, so it gets a namespace in which that name is localhost.
named() { exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"; }

munged --foreground --force --socket="$home/munge.socket" --key-file="$home/munge.key" \
  --pid-file="$home/munge.pid" --seed-file="$home/munge.seed" >"$home/munged.log" 2>&1 &
daemons+=($!)
for _ in {1..50}; do [ -S "$home/munge.socket" ] && break || sleep 0.1; done
named slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
named slurmd -D -N localhost >"$home/slurmd.log" 2>&1 &
daemons+=($!)
for _ in {1..30}; do
  [ "$(sinfo --noheader --partition=main --format=%t 2>/dev/null)" = idle ] && ready=1 && break || sleep 1
done
[ -n "${ready:-}" ] || { echo 'error: Slurm did not start. Its logs follow.' >&2; exit 1; }

"$@"
