from satkit.testing import check_plugin


def test_models_proofs_and_determinism():
    check_plugin("lrb", hook="decision")
