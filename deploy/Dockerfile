# From the top of the repository: docker build -f deploy/Dockerfile -t sigtel .
# The image has no embedded ClickHouse. Give it a server, or mount libchdb.so and name it in SIGTEL_CHDB.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install -y --no-install-recommends npm
WORKDIR /source
COPY . .
RUN dotnet publish src/Telemetry.Cli --use-current-runtime --no-self-contained -p:PublishReadyToRun=true --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /opt/sigtel
COPY deploy/probe /opt/sigtel/probe
# The base image's unprivileged user.
USER 1654
HEALTHCHECK --start-period=2m CMD ["/opt/sigtel/probe", "/readyz"]
ENTRYPOINT ["/opt/sigtel/sigtel"]
CMD ["serve"]
