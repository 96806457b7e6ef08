#!/usr/bin/env bash
# Runs the postg on PATH as the manual says, in the new folder given. Needs psi4 and snakemake.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
mkdir "$1"
cd "$1"
cp -r "$repository"/{basis-free-wfx-samples,docs,workflow} .

# near VALUE EXPECTED TOLERANCE
near() { python3 -c "import sys; a, b, t = map(float, sys.argv[1:]); sys.exit(abs(a - b) > t and f'{a} is not {b} within {t}')" "$@"; }
key() { python3 -c "import json, sys; print(json.load(sys.stdin)['$1'])"; }

echo "== both native builds give the reference DH23 energy"
for avx512 in 1 0; do
  near "$(DOTNET_EnableAVX512=$avx512 postg energy basis-free-wfx-samples/water.molden --functional dh23 --json | key energy)" -76.4228038803 5e-5
done
if grep -qw avx512vl /proc/cpuinfo; then
  postg components basis-free-wfx-samples/water.wfx --timings 2>&1 >/dev/null | grep 512-bit
fi

echo "== the commands of the README and the tutorial"
sed -n '/^postg /p' "$repository/README.md" docs/tutorial.md > commands.sh
test -s commands.sh
bash -e commands.sh > commands.log
grep -c '<svg' report.html

echo "== the recipes"
psi4 docs/recipes/psi4-dimer.in -o dimer.out
read -r _ scf _ _ dispersion _ < <(python3 docs/recipes/corrected_energy.py dimer.fchk pbe0 aug-cc-pvdz)
near "$scf" "$(awk '/Total Energy =/ {print $4}' dimer.out)" 1e-6
# The Fortran postg gives this for the same orbitals and parameters.
near "$dispersion" -0.00040057 2e-6

echo "== the workflow, and a killed run, give the table that one run gives"
snakemake -q -s workflow/Snakefile --cores 2 --config orbitals=docs/tutorial/orbitals table=sharded.csv shards=3 threads=1 flags="--functional dh23"
cmp sharded.csv table.csv
postg table docs/tutorial/orbitals --functional dh23 --threads 1 -o killed.csv &
until compgen -G 'killed.records/*/*.json' >/dev/null; do sleep 0.01; done
kill -9 $! 2>/dev/null || true
wait || true
postg table docs/tutorial/orbitals --functional dh23 -o killed.csv
cmp killed.csv table.csv
echo "the installed tool works"
