# From the repository's root: docker build -f infra/Dockerfile -t transactive-orleans .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/TransactiveOrleans.Host --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN mkdir /data && chown "$APP_UID" /data
USER $APP_UID

# Listening beyond loopback needs TRANSACTIVE_TOKEN. With TRANSACTIVE_POSTGRES, /data is not used.
ENV TRANSACTIVE_URLS=http://*:8080 TRANSACTIVE_DATA=/data
EXPOSE 8080 11111 30000

# The image has no curl.
HEALTHCHECK --interval=10s --timeout=8s --start-period=60s \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /readyz HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["/app/transactive"]
CMD ["serve"]
