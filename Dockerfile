FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip package \
 && mkdir /opt/isoline \
 && tar -xzf ops/target/isoline-*.tar.gz -C /opt/isoline --strip-components=1

FROM eclipse-temurin:17-jre
# curl is for the health checks. A new volume takes its owner from the folder that it covers.
RUN apt-get update \
 && apt-get install -y --no-install-recommends curl \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --user-group --home-dir /var/lib/isoline isoline \
 && install -d -o isoline -g isoline /var/lib/isoline /var/lib/isoline/access /var/lib/isoline/state
COPY --from=build /opt/isoline /opt/isoline
ENV PATH=/opt/isoline/bin:$PATH \
    JAVA_OPTS="-XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError"
USER 10001:10001
WORKDIR /var/lib/isoline
ENTRYPOINT ["isoline"]
CMD ["--help"]
