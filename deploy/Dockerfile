# From the top of a checkout: docker build -f deploy/Dockerfile -t ritzscape [--target cuda] .

FROM node:24-bookworm AS build
WORKDIR /opt/ritzscape
COPY . .
RUN npm run build
# The build only warns when the kernels fail, and an image must not be slow in silence.
RUN npm run build:native
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM build AS build-cuda
# npm would skip an optional peer, bring the development packages back, and run our build again.
RUN npm pkg delete peerDependencies peerDependenciesMeta devDependencies scripts \
  && npm install --no-audit --no-fund @tensorflow/tfjs-node-gpu@4.22.0 \
  && node -e "require('@tensorflow/tfjs-node-gpu')"

FROM nvidia/cuda:11.2.2-cudnn8-runtime-ubuntu20.04 AS nvidia
RUN mkdir /libraries \
  && cp -a /usr/local/cuda/lib64/. /usr/lib/x86_64-linux-gnu/libcudnn*.so.8* /libraries

FROM node:24-bookworm-slim AS runtime
COPY --from=build /opt/ritzscape/package.json /opt/ritzscape/LICENSE /opt/ritzscape/
COPY --from=build /opt/ritzscape/db/migrations /opt/ritzscape/db/migrations
COPY --from=build /opt/ritzscape/deploy/setup /opt/ritzscape/deploy/setup
# The sources too, since a binary is loaded only if it was made from them.
COPY --from=build /opt/ritzscape/services/native /opt/ritzscape/services/native
COPY --from=build /opt/ritzscape/dist /opt/ritzscape/dist
RUN ln -s /opt/ritzscape/deploy/setup/ritzscape.mjs /usr/local/bin/ritzscape \
  && install -d -o node -g node /data /var/cache/cuda
ENV NODE_ENV=production
WORKDIR /data
# The user "node", by number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 50051 8080
ENTRYPOINT ["ritzscape"]
CMD ["--help"]

# NVIDIA's libraries come to this base, because its own has an older glibc than the kernels were linked against.
FROM runtime AS cuda
COPY --from=nvidia /libraries /usr/local/cuda/lib64
COPY --from=build-cuda /opt/ritzscape/node_modules /opt/ritzscape/node_modules
# Some Kubernetes device plugins mount the driver under /usr/local/nvidia.
ENV PATH=/usr/local/nvidia/bin:$PATH \
  LD_LIBRARY_PATH=/usr/local/cuda/lib64:/usr/local/nvidia/lib64 \
  NVIDIA_DRIVER_CAPABILITIES=compute,utility
# On a GPU newer than TensorFlow, the driver compiles its kernels and keeps them here. Mount a volume on it.
ENV CUDA_CACHE_PATH=/var/cache/cuda

# Last, so that it is the default.
FROM runtime AS cpu
COPY --from=build /opt/ritzscape/node_modules /opt/ritzscape/node_modules
