from ddcd.cli.app import main

main()
