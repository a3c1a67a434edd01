FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY scripts/build_hook.py scripts/
COPY calculations calculations
COPY grisk grisk
COPY projects projects
COPY static static
COPY templates templates
RUN pip install --constraint constraints.txt hatchling polib && python -m hatchling build --target wheel
RUN python -m venv /opt/grisk && /opt/grisk/bin/pip install --constraint constraints.txt dist/*.whl

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home grisk && install --directory --owner grisk --mode 700 /data
COPY --from=build /opt/grisk /opt/grisk
ENV PATH=/opt/grisk/bin:$PATH
ENV GRISK_DATA_DIR=/data
ENV PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["gunicorn", "--config", "python:grisk.gunicorn_config", "--bind", "0.0.0.0:8000"]
