"""The HMM-GMM forced aligner."""
