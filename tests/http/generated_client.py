"""Uses the client that test_contract.py generates from the specification, as its user would."""

import io
import sys

from generated import AuthenticatedClient, Client, models
from generated.api.jobs import (
    cancel_job,
    continue_job,
    delete_job,
    get_graph,
    get_job,
    get_proof,
    get_result,
    list_jobs,
    submit_job,
    watch_job,
)
from generated.api.service import get_specification, get_specification_as_json
from generated.api.verify import verify
from generated.types import File

URL, KEY = sys.argv[1:]
client = AuthenticatedClient(URL, token=KEY)
star = models.EdgeGraph(edges=[["hub", "a"], ["hub", "b"], ["hub", "c"]])


def star_file() -> File:
    return File(io.BytesIO(b"hub a\nhub b\nhub c\n"), "star.txt")


bodies = [models.JobRequest(graph=star), models.JobForm(graph=star_file(), seed=3), star_file()]
ids = [submit_job.sync(client=client, body=body, time_limit=50).id for body in bodies]
for job_id in ids:
    job = get_job.sync(job_id, client=client, wait=60)
    assert job.status is models.Status.SUCCEEDED and job.finished_at >= job.created_at
    result = get_result.sync(job_id, client=client)
    assert result == job.result and result.obstruction.vertices == ["hub", "a", "b", "c"]
    print(
        result.outcome, result.distortion_exact, max(entry.position for entry in result.embedding)
    )

listed = list_jobs.sync(client=client).jobs
assert [entry.id for entry in listed] == ids[::-1] and listed[0].result.lower_bound == 3
assert get_graph.sync(job.id, client=client).vertices == ["hub", "a", "b", "c"]
assert "event: done" in watch_job.sync(job.id, client=client)
assert cancel_job.sync(job.id, client=client) == job
assert verify.sync(client=client, body=models.VerifyRequest(star, embedding=result)).distortion == 3

more = models.ContinueRequest(
    name="again", proof=True, metadata=models.Metadata.from_dict({"round": 2})
)
again = continue_job.sync(job.id, client=client, body=more, wait=60)
assert (again.continues, again.metadata["round"]) == (job.id, 2)
assert len(get_proof.sync(again.id, client=client)) == again.result.proof.bytes_
ended = [models.Status.SUCCEEDED, models.Status.FAILED]
assert [entry.id for entry in list_jobs.sync(client=client, name="again", status=ended).jobs] == [
    again.id
]

request = models.JobRequest(graph=star, host=models.HostKind.TREE)
assert submit_job.sync(client=client, body=request, wait=60).result.tree.newick.endswith(";")

assert delete_job.sync_detailed(job.id, client=client).status_code == 204
assert get_job.sync(job.id, client=client).code is models.ProblemCode.JOB_NOT_FOUND
assert list_jobs.sync(client=Client(URL)).code is models.ProblemCode.UNAUTHORIZED
assert get_specification.sync(client=client).startswith("openapi: 3.1")
assert get_specification_as_json.sync(client=client)["info"]["title"] == "lowdist"
