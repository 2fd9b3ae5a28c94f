FROM python:3.13 AS build
COPY . /source
RUN pip wheel --no-cache-dir --wheel-dir /wheels "/source[serve,roads,dask]"

FROM python:3.13-slim
RUN --mount=from=build,source=/wheels,target=/wheels \
    pip install --no-cache-dir --no-index --find-links /wheels "swarmroute[serve,roads,dask]" \
    && useradd --create-home swarmroute \
    && install --directory --owner swarmroute /data
USER swarmroute
ENV SWARMROUTE_CACHE=/data/cache
VOLUME /data
EXPOSE 3000
HEALTHCHECK CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 3000, timeout=5); c.request('GET', '/health'); assert c.getresponse().status == 200"]
# It needs SWARMROUTE_TOKEN, or the argument --no-token.
ENTRYPOINT ["swarmroute", "serve", "--host", "0.0.0.0", "--data", "/data"]
