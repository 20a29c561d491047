FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -q -Dquick -Dmaven.test.skip -pl fhir-server -am package

# Not Alpine: the embedded PostgreSQL needs glibc.
FROM eclipse-temurin:17-jre-jammy
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home --home-dir /var/lib/headroom headroom
COPY --from=build /source/fhir-server/target/headroom.jar /opt/headroom.jar
USER 10001
# The default data folder, headroom-data, lands in this volume.
WORKDIR /var/lib/headroom
VOLUME /var/lib/headroom
EXPOSE 8080
HEALTHCHECK --start-period=2m --timeout=10s \
    CMD ["curl", "-fsS", "http://127.0.0.1:8080/actuator/health/readiness"]
ENTRYPOINT ["java", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/headroom.jar"]
CMD ["serve", "--host", "0.0.0.0"]
