# BUILDER is any image with a Go toolchain on its PATH. It needs no shell.
ARG BUILDER=golang:1.26

FROM ${BUILDER} AS build
ENV CGO_ENABLED=0
WORKDIR /src
COPY . .
RUN ["go", "build", "-trimpath", "-ldflags=-s -w", "-o", "/headcount", "./cmd/headcount"]

FROM scratch
COPY --from=build /headcount /headcount
USER 65532:65532
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=3s --start-period=5s CMD ["/headcount", "serve", "--probe"]
ENTRYPOINT ["/headcount"]
CMD ["serve", "--listen", "0.0.0.0:8080"]
