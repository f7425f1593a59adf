FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/ogive \
    && /opt/ogive/bin/pip install --no-cache-dir --constraint requirements.lock .

FROM python:3.11-slim
# Kernels compiled for the build machine's processor would be compiled again on any other.
# So they are compiled for a baseline, and again for AVX2, which deploy/ogive picks where it runs.
ENV PATH=/opt/launcher:/opt/ogive/bin:$PATH \
    NUMBA_CPU_NAME=generic \
    NUMBA_CPU_FEATURES="" \
    OGIVE_DATABASE_URL=sqlite:////data/ogive.db \
    OGIVE_HOST=0.0.0.0 \
    OGIVE_REQUIRE_KEY=true
COPY --from=build /opt/ogive /opt/ogive
COPY deploy/ogive /opt/launcher/
RUN chmod 755 /opt/launcher/ogive \
    && /opt/ogive/bin/ogive compile \
    && ogive compile \
    && useradd --uid 10001 --create-home --home-dir /data ogive
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --start-period=30s \
    CMD ["python", "-c", "import os, urllib.request as r; r.urlopen(f\"http://127.0.0.1:{os.getenv('OGIVE_PORT', 8000)}/readyz\")"]
CMD ["ogive", "serve"]
