# From the repository's root: docker build -f docker/Dockerfile -t krigestream:1.0.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 docker/stage /opt/krigestream

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin krigestream \
 && install -d -o 10001 -g 10001 /var/lib/krigestream \
 && install -d -o 1000 -g 1000 /var/lib/kafka /var/lib/kafka/log
COPY --from=build /opt/krigestream /opt/krigestream
# The heap gets 60% of the container. RocksDB and Kafka's buffers live outside it.
ENV PATH=/opt/krigestream:$PATH \
    JAVA_OPTS=-XX:MaxRAMPercentage=60 \
    DATA_DIR=/var/lib/krigestream \
    HTTP_HOST=0.0.0.0 \
    DEMO_FILES=/opt/krigestream/demo
# The windows in the first image's volumes hold square roots, which another transform would misread.
ENV PM10_TRANSFORM=sqrt
# The first start records the shared classes, which must be done by the Java that will use them.
RUN krigestream --version
USER 10001:10001
WORKDIR /var/lib/krigestream
VOLUME /var/lib/krigestream
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=90s CMD ["/opt/krigestream/healthcheck"]
ENTRYPOINT ["krigestream"]
CMD ["run", "--config", "/opt/krigestream/demo/config.yaml"]
