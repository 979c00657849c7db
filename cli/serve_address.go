package cli

import (
	"errors"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// A publicURL is where visitors find a server that is behind a proxy, or whose
// port is mapped to another. Its Host is empty unless the flag is given.
type publicURL struct{ url.URL }

func addPublicURLFlag(cmd *cobra.Command) *publicURL {
	public := new(publicURL)
	cmd.Flags().Var(public, "public-url", "where visitors find the page, if a proxy or a container's port leads here")
	complete(cmd, "public-url", nil)
	return public
}

func (*publicURL) Type() string { return "url" }

func (p *publicURL) Set(text string) error {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" {
		return errors.New("use a URL such as http://127.0.0.1:9000/")
	}
	p.URL = *parsed
	return nil
}

// announce says where the dashboard is, and returns the host name that leads there.
func announce(cmd *cobra.Command, host string, bound *net.TCPAddr, public *publicURL) string {
	if bound.IP.IsUnspecified() {
		host = "localhost"
	}
	where := "http://" + net.JoinHostPort(host, strconv.Itoa(bound.Port)) + "/"
	if public.Host != "" {
		where = public.String()
	}
	if public.Port() == "0" { // Docker picks a free one, and does not tell the container
		where = "the port of " + public.Hostname() + " that is mapped to " + strconv.Itoa(bound.Port)
	}
	switch {
	case public.Host != "":
		note(cmd, "there is no login: whoever can reach the page can start runs")
	case !bound.IP.IsLoopback():
		note(cmd, "there is no login: whoever can reach %s can start runs", cmd.Flag("listen").Value)
	}
	note(cmd, "the dashboard is at %s", where)
	return host
}

// isPrivate reports whether nothing says that other machines can reach a server.
func isPrivate(bound *net.TCPAddr, hosts []string, public *publicURL) bool {
	isPublic := func(host string) bool { return !isLoopback(host) }
	return bound.IP.IsLoopback() && !slices.ContainsFunc(hosts, isPublic) &&
		(public.Host == "" || isLoopback(public.Hostname()))
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}
