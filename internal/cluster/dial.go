package cluster

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"

	"github.com/headcount-adn/headcount/internal/settings"
)

// dial connects to the worker. It fails the link itself, because gRPC would
// replace the reason with a message of its own.
func (l *link) dial(ctx context.Context) (net.Conn, error) {
	if l.sent.Load() > 0 {
		// The call ended with the first connection, so a second has no use.
		return nil, net.ErrClosed
	}
	plain, err := new(net.Dialer).DialContext(ctx, "tcp", l.address)
	if err != nil {
		l.fail(fmt.Errorf("cannot be reached: %w; start headcount worker there, or correct the address",
			reason(err)))
		return nil, err
	}
	conn := meter{plain, l}
	if l.tls == nil {
		return conn, nil
	}
	config := l.tls.Clone()
	config.NextProtos = []string{"h2"}
	if config.ServerName == "" {
		config.ServerName, _, _ = net.SplitHostPort(l.address) // it has just been dialled
	}
	secure := tls.Client(conn, config)
	if err := secure.HandshakeContext(ctx); err != nil {
		if errors.As(err, new(*tls.CertificateVerificationError)) {
			l.fail(settings.Errorf("is not trusted: %w; pass its certificate or authority as {--tls-ca}, "+
				"and call it by a name in the certificate", errors.Unwrap(err)))
		}
		l.fail(settings.Errorf("does not speak TLS (%w); start it with --tls-cert and --tls-key, or leave out %v",
			reason(err), tlsSettings("and")))
		return nil, errors.Join(err, plain.Close())
	}
	return secure, nil
}

// tlsSettings names what turns TLS on for a coordinator, with this word between its flags.
func tlsSettings(conjunction string) settings.Choice {
	return settings.Choice{Typed: settings.Phrasef("--tls %s --tls-ca", conjunction), Coded: settings.Flag("tls-ca")}
}

// reason strips a network error of the operation and address that it repeats.
func reason(err error) error {
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		return call.Err
	}
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("the name %q does not resolve", lookup.Name)
	}
	return err
}

// A meter counts the bytes of a link.
type meter struct {
	net.Conn
	link *link
}

// Read implements net.Conn.
func (m meter) Read(p []byte) (int, error) {
	n, err := m.Conn.Read(p)
	m.link.received.Add(int64(n))
	return n, err
}

// Write implements net.Conn.
func (m meter) Write(p []byte) (int, error) {
	n, err := m.Conn.Write(p)
	m.link.sent.Add(int64(n))
	return n, err
}
