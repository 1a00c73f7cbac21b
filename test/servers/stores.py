"""Runs S3, Google Cloud Storage and HSDS on loopback, until standard input ends.

It answers its first line with their endpoints. Each further line is Python to run.
"""

import contextlib
import http.server
import io
import json
import logging
import os
import socket
import subprocess
import sys
import textwrap
import time
import traceback
from pathlib import Path

import boto3
import requests
from gcp_storage_emulator.server import create_server
from moto.server import ThreadedMotoServer

HOST = "127.0.0.1"
USER, PASSWORD = "reader", "not-a-real-password"
PROGRAMS = Path(sys.executable).parent


def free_urls(count):
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(socket.create_server((HOST, 0))) for _ in range(count)]
        return [f"http://{HOST}:{one.getsockname()[1]}" for one in held]


def port_of(url):
    return int(url.rsplit(":", 1)[1])


def start_hsds(stack, service, *data_nodes):
    """Node by node, since HSDS' own launcher takes fixed ports."""
    Path("hsds/store").mkdir(parents=True)
    common = [
        *["--standalone", f"--dn_urls={','.join(data_nodes)}", f"--hsds_endpoint={service}"],
        *[f"--root_dir={Path('hsds').resolve()}", "--bucket_name=store", "--log_level=ERROR"],
    ]
    nodes = [["--node_type=dn", f"--node_number={at}"] for at in range(len(data_nodes))]
    user = [f"--hs_username={USER}", f"--admin_user={USER}", f"--hs_password={PASSWORD}"]
    nodes.append(["--node_type=sn", f"--sn_url={service}", "--password_file=", *user])
    for own in nodes:
        command = [sys.executable, PROGRAMS / "hsds-node", *own, *common]
        node = stack.enter_context(subprocess.Popen(command, stdout=subprocess.DEVNULL))
        stack.callback(node.kill)


def wait_for_hsds(service):
    for _ in range(600):
        with contextlib.suppress(requests.RequestException):
            if requests.get(f"{service}/about").json()["state"] == "READY":
                return
        time.sleep(0.1)
    raise TimeoutError("HSDS did not start")


def main(stack):
    logging.disable(logging.ERROR)
    s3_url, gs_url, hsds_url, *data_nodes = free_urls(5)
    start_hsds(stack, hsds_url, *data_nodes)

    moto = ThreadedMotoServer(HOST, port_of(s3_url), verbose=False)
    # The emulator would serve one connection at a time.
    http.server.HTTPServer = http.server.ThreadingHTTPServer
    gcs = create_server(HOST, port_of(gs_url), in_memory=True, default_bucket="data")
    for server in (moto, gcs):
        server.start()
        stack.callback(server.stop)

    keys = {"aws_access_key_id": "made-up", "aws_secret_access_key": "made-up"}
    s3 = boto3.client("s3", endpoint_url=s3_url, region_name="us-east-1", **keys)
    s3.create_bucket(Bucket="data")

    def put(store, name, file):
        body = None if store == "hdf5" else Path(file).read_bytes()
        if store == "s3":
            s3.put_object(Bucket="data", Key=name, Body=body)
        elif store == "gs":
            url, query = f"{gs_url}/upload/storage/v1/b/data/o", {"uploadType": "media"}
            kind = {"Content-Type": "application/octet-stream"}
            requests.post(
                url, body, params={**query, "name": name}, headers=kind
            ).raise_for_status()
        else:
            wait_for_hsds(hsds_url)
            login = ["-e", hsds_url, "-u", USER, "-p", PASSWORD]
            tool = ["hstouch"] if name.endswith("/") else ["hsload", "--ignore", file]
            command = [sys.executable, PROGRAMS / tool[0], *login, *tool[1:], f"/{name}"]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def get(store, name, file):
        if store == "s3":
            return s3.download_file("data", name, file)
        answer = requests.get(f"{gs_url}/download/storage/v1/b/data/o/{name}?alt=media")
        answer.raise_for_status()
        Path(file).write_bytes(answer.content)

    sys.stdin.readline()
    print(json.dumps({"s3": s3_url, "gs": gs_url, "hdf5": hsds_url}))
    names = {"s3": s3, "put": put, "get": get}
    for line in sys.stdin:
        printed = io.StringIO()
        try:
            with contextlib.redirect_stdout(printed):
                exec(textwrap.dedent(json.loads(line)), names)
            print(json.dumps({"printed": printed.getvalue().strip()}))
        except Exception:
            print(json.dumps({"failure": traceback.format_exc()}))


os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
os.chdir(sys.argv[1])
with contextlib.ExitStack() as servers:
    main(servers)
