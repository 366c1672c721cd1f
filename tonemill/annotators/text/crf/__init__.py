"""Linear-chain CRFs: trained by crfsuite, and stored and run as tables of weights."""
