from pumpsel.cli import main

main(prog_name="pumpsel")
