FROM debian:12

COPY scripts/setup scripts/common.sh /opt/setup/scripts/
RUN /opt/setup/scripts/setup --dev && git config --system --add safe.directory '*'

ENV DOTNET_ROOT=/root/.dotnet PATH=/root/.dotnet:/root/.dotnet/tools:$PATH
