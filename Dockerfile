FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish src/ClaimsLedger.Cli -c Release -o /app -p:RunAnalyzers=false -p:RestoreLockedMode=true

# There is no PostgreSQL in this image, so CLAIMSLEDGER_LEDGER must name a server.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
USER $APP_UID
EXPOSE 8080

# It asks for liveness: no restart mends a database or a broker that is away. The image has no curl.
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/live HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]

ENTRYPOINT ["/app/claimsledger"]
CMD ["serve", "--urls", "http://*:8080"]
