package headcount

func (p *Plan) openRecording() (attachments, error) { return nil, nil }
