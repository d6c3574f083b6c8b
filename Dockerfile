ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/packages.sh deploy/
RUN deploy/packages.sh build
COPY . .
RUN make -j"$(nproc)" && strip build/lowdist

FROM ${BASE}
RUN apt-get update -qq \
 && apt-get install -y -qq --no-install-recommends \
      libmicrohttpd12 libjansson4 libuv1 libsqlite3-0 libpq5 libexpat1 libarchive13 \
      libutf8proc2 zlib1g libnettle8 libcurl4 ca-certificates \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --no-create-home --home-dir /data lowdist \
 && install -d -o lowdist -g lowdist -m 750 /data
COPY --from=build /src/build/lowdist /usr/local/bin/
COPY LICENSE /usr/local/share/doc/lowdist/
# A number, so that Kubernetes can see that it is not root.
USER 10001:10001
WORKDIR /data
VOLUME /data
ENV LOWDIST_LISTEN=0.0.0.0:8080 LOWDIST_STORE=/data/lowdist.db
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["lowdist", "health"]
ENTRYPOINT ["lowdist"]
CMD ["serve"]
