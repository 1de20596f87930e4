# A container to grade in. docs/grading.md says how to build and run it.
FROM python:3.11-slim
WORKDIR /book
COPY requirements-teach.txt ./
RUN pip install --no-cache-dir -r requirements-teach.txt
COPY lifedist lifedist
COPY tools tools
COPY coursework coursework
ENV HOME=/tmp
ENTRYPOINT ["python", "-m", "tools.coursework", "grade"]
