// Package wire has the protobuf messages that a coordinator and its workers
// exchange. After a change to cluster.proto, raise the version in package
// cluster and run go generate, which needs protoc and protoc-gen-go.
package wire

//go:generate protoc --go_out=. --go_opt=paths=source_relative cluster.proto
