from lrp.cli.main import main

raise SystemExit(main())
