Evaluation.vo Evaluation.glob Evaluation.v.beautified Evaluation.required_vo: Evaluation.v ./Union.vo ./Decide.vo ./Matching.vo
Evaluation.vio: Evaluation.v ./Union.vio ./Decide.vio ./Matching.vio
