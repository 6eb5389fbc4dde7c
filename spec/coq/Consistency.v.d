Consistency.vo Consistency.glob Consistency.v.beautified Consistency.required_vo: Consistency.v ./Completeness.vo
Consistency.vio: Consistency.v ./Completeness.vio
