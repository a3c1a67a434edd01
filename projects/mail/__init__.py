"""Mail goes through an outbox, so that a mail server that is down holds up nothing and loses nothing."""
