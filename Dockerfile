# BUILDER is any image with a Go toolchain on its PATH, and certificate authorities where
# Debian has them. It needs no shell. Podman needs the registry in the name.
ARG BUILDER=docker.io/library/golang:1.26

FROM ${BUILDER} AS toolchain
ENV CGO_ENABLED=0 GOFLAGS=-trimpath
WORKDIR /src

# Writes a Go file that only imports the dependencies. Most edits do not change it.
FROM toolchain AS imports
COPY scripts/imports/main.go /tool/
RUN ["go", "build", "-o", "/tool/imports", "/tool/main.go"]
COPY . .
RUN ["/tool/imports", "github.com/headcount-adn/headcount", "cmd/headcount", "/imports.go"]

# Downloads and compiles them. Docker keeps this stage until they change.
FROM toolchain AS dependencies
COPY go.mod go.sum ./
COPY --from=imports /imports.go _imports/
RUN ["go", "build", "./_imports"]

FROM dependencies AS build
COPY . .
RUN ["go", "build", "-ldflags=-s -w", "-o", "/headcount", "./cmd/headcount"]

FROM scratch
COPY --from=toolchain /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /headcount /headcount
USER 65532:65532
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=3s --start-period=5s CMD ["/headcount", "serve", "--probe"]
ENTRYPOINT ["/headcount"]
CMD ["serve", "--listen", "0.0.0.0:8080"]
