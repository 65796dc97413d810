"""MLflow's server, with our view as each experiment's first.

MLflow has no default view: it takes what the browser remembers. So the page gets a script that
answers for the browser until the user has changed something.
"""

import json
import os
from pathlib import Path
from typing import Any

from lrp.lab.interface.views import ALGORITHMS, RUNS

FOREIGN = "LRP_FOREIGN_EXPERIMENTS"  # a JSON list of the ids to leave alone
_SCRIPT = """<script>{
localStorage["mlflow.workflowType_v1"] ??= '"machine_learning"';
localStorage["mlflow.assistant.fab.autoOpenedOnFirstLoad_v1"] ??= "true";
const stored = Storage.prototype.getItem;
Storage.prototype.getItem = function (key) {
  const id = /-ExperimentPage-\\["(\\d+)"\\]-ReactComponentState$/.exec(key)?.[1];
  const kept = stored.call(this, key);
  // The page that a variant's description links to has the runs of several experiments.
  if (/-ExperimentPage-\\["\\d+",.*\\]-ReactComponentState$/.test(key)) {
    return kept?.includes('lrp-view') ? kept : JSON.stringify(%s);
  }
  const ours = id && !%s.includes(id) && !kept?.includes('lrp-view');
  return ours ? JSON.stringify(%s) : kept;
};
}</script>"""


def create() -> Any:
    """The entry point `lrp` of the group mlflow.app."""
    from mlflow import server
    from mlflow.server.fastapi_app import app

    page = Path(server.app.static_folder, "index.html").read_text(encoding="utf-8")
    foreign = [str(int(each)) for each in json.loads(os.environ.get(FOREIGN, "[]"))]
    script = _SCRIPT % (json.dumps(RUNS), json.dumps(foreign), json.dumps(ALGORITHMS))
    server.app.view_functions["serve"] = lambda: page.replace("<head>", f"<head>{script}", 1)
    return app
