package cli

import (
	"net"
	"testing"
)

func TestOnlyAPrivateServerRunsScriptsUnasked(t *testing.T) {
	for _, c := range []struct {
		listen, public string
		hosts          []string
		want           bool
	}{
		{"127.0.0.1", "", nil, true},
		{"::1", "http://localhost:9000/", []string{"127.0.0.1"}, true},
		{"0.0.0.0", "http://127.0.0.1:9000/", nil, false},
		{"192.0.2.1", "", nil, false},
		{"127.0.0.1", "http://lecture.example/", nil, false},
		{"127.0.0.1", "", []string{"lecture.example"}, false},
	} {
		var public publicURL
		if c.public != "" && public.Set(c.public) != nil {
			t.Fatal(c.public)
		}
		if got := isPrivate(&net.TCPAddr{IP: net.ParseIP(c.listen)}, c.hosts, &public); got != c.want {
			t.Errorf("%+v is private: %t", c, got)
		}
	}
}
