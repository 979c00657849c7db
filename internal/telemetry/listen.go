package telemetry

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
)

// ParseAddress returns host:port. A port alone, with or without a colon, is on
// loopback. An error reads on from the name of the flag that gave the address.
func ParseAddress(address string) (string, error) {
	withColon := address
	if !strings.Contains(address, ":") {
		withColon = ":" + address
	}
	host, port, splitErr := net.SplitHostPort(withColon)
	if _, portErr := strconv.ParseUint(port, 10, 16); splitErr != nil || portErr != nil {
		return "", fmt.Errorf("%q is no address; use a port up to 65535 such as 9090, or host:port", address)
	}
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port), nil
}

// Listen listens on an address from [ParseAddress], and words its error alike.
func Listen(address string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		for errors.Unwrap(err) != nil {
			err = errors.Unwrap(err)
		}
		return nil, fmt.Errorf("cannot listen on %s: %w; use another address of this machine, or port 0 for a free one", address, err)
	}
	return listener, nil
}
