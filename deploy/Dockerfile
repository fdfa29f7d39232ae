# From the root of the checkout: docker build -f deploy/Dockerfile -t orbitgrid:0.3.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/OrbitGrid.Cli --configuration Release --output /app -p:Precompile=true

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY NOTICE.md /app/
RUN ln -s /app/OrbitGrid.Cli /usr/local/bin/orbitgrid && install -d -o 1654 -g 1654 /results
# The silo takes its HTTP port from --http-port, not from the base image's setting.
ENV ASPNETCORE_HTTP_PORTS=
# The base image's "app" user, by number so that Kubernetes can tell that it is not root.
USER 1654:1654
WORKDIR /results
EXPOSE 8080 11111 30000
ENTRYPOINT ["orbitgrid"]
CMD ["--help"]
