FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/studyplatform
ENV PATH=/opt/studyplatform/bin:$PATH PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /source
COPY requirements/run.txt requirements/
RUN pip install --no-deps --requirement requirements/run.txt
COPY LICENSE README.md pyproject.toml ./
COPY analysis analysis
COPY experiments experiments
COPY studyplatform studyplatform
COPY templates templates
RUN pip install --no-deps --no-build-isolation .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --create-home study \
    && install --directory --owner study --group study --mode 700 /data
COPY --from=build /opt/studyplatform /opt/studyplatform
ENV PATH=/opt/studyplatform/bin:$PATH PYTHONUNBUFFERED=1 STUDYPLATFORM_HOME=/data
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["studyplatform", "serve", "--host", "0.0.0.0", "--port", "8000"]
