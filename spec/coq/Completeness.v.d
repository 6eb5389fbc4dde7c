Completeness.vo Completeness.glob Completeness.v.beautified Completeness.required_vo: Completeness.v ./Evaluation.vo
Completeness.vio: Completeness.v ./Evaluation.vio
