"""Loads the lowest-energy state of a coordinator into NumPy, and saves it.

    apt-get install python3-grpcio python3-protobuf python3-numpy protobuf-compiler libprotobuf-dev
    protoc -I proto --python_out=. proto/ritzscape/v1/*.proto
    PYTHONPATH=. python3 docs/examples/load_state.py localhost:50051 state.npy
"""

import os
import sys

import grpc
import numpy as np
from ritzscape.v1 import service_pb2 as api

address, path = sys.argv[1:]
channel = grpc.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)])
token = os.environ.get("RITZSCAPE_TOKEN")


def call(kind, method, **fields):
    request, response = getattr(api, f"{method}Request"), getattr(api, f"{method}Response")
    send = kind(f"/ritzscape.v1.RitzscapeService/{method}", request.SerializeToString, response.FromString)
    return send(request(**fields), metadata=[("authorization", f"Bearer {token}")] if token else [])


state = call(channel.unary_unary, "ListStates", page_size=1).states[0]
chunks = [message.chunk for message in call(channel.unary_stream, "StreamField", state_id=state.id)]
u = np.frombuffer(b"".join(chunk.values for chunk in chunks), "<f8").reshape(list(chunks[0].shape))

print(f"{state.name}: energy {state.energy:.8g}, shape {u.shape}, mean {u.mean():.3g}")
np.save(path, u)
