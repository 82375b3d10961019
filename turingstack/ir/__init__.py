"""The intermediate representation, its passes and its lowering to TASM."""
