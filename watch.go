package headcount

// Watch turns on metrics and traces.
type Watch struct{}

func (Watch) validate(*Plan) error { return nil }

func (p *Plan) openWatch() (attachments, error) { return nil, nil }
