# Nothing here needs BuildKit, which Debian 12's Docker and compose 1.29 do not use by default.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
# The project files come first, so that a change of code reuses the restored packages.
COPY Directory.Build.props Directory.Packages.props ./
COPY src/Spartan/Spartan.csproj src/Spartan/
COPY src/Spartan.Service/Spartan.Service.csproj src/Spartan.Service/
RUN dotnet restore src/Spartan.Service
COPY . .
RUN dotnet publish src/Spartan.Service --configuration Release --no-restore --output published -p:UseAppHost=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
WORKDIR /app
COPY --from=build /source/published .
# The runtime's diagnostic socket is the only file that the service would write.
ENV ASPNETCORE_HTTP_PORTS=8080 DOTNET_EnableDiagnostics=0
# The base image's "app" user, by number so that Kubernetes can see that it is not root.
USER 1654
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=10s --start-period=30s CMD ["dotnet", "Spartan.Service.dll", "--health-probe"]
ENTRYPOINT ["dotnet", "Spartan.Service.dll"]
