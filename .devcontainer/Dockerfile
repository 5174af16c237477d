# scripts/check-devcontainer rehearses these steps without Docker.
ARG DEBIAN=13
FROM debian:${DEBIAN}

# micromamba fetches the SDK from conda-forge, and later the newest tools for `.ci/run --all`.
COPY --from=mambaorg/micromamba:2 /bin/micromamba /usr/local/bin/
COPY scripts/setup scripts/common.sh /opt/setup/scripts/
RUN /opt/setup/scripts/setup --dev && micromamba clean --all --yes && apt-get clean

# A login shell resets the PATH, so programs are linked into a folder that is always on it.
ENV DOTNET_ROOT=/opt/setup/artifacts/sdk/lib/dotnet
RUN ln -s "$DOTNET_ROOT/dotnet" /usr/local/bin/dotnet && dotnet --version

# The workspace belongs to the host's user.
RUN git config --system --add safe.directory '*'
