"""Prints an XDM-corrected energy: python3 corrected_energy.py FILE FUNCTIONAL BASIS"""
import json
import subprocess
import sys


def postg(*arguments):
    """Runs postg and returns its JSON. Warnings pass through to standard error, and a failure raises."""
    return json.loads(subprocess.run(["postg", *arguments, "--json"], stdout=subprocess.PIPE, check=True).stdout)


if __name__ == "__main__":
    file, functional, basis = sys.argv[1:]
    result = postg("xdm", file, "--xc", functional, "--basis", basis)
    print(f"SCF {result['scf_energy']:.6f} + XDM {result['energy']:.6f} = {result['total_energy']:.6f} hartree")
