Failure.vo Failure.glob Failure.v.beautified Failure.required_vo: Failure.v ./Consistency.vo ./Monotonicity.vo ./ToCrwl.vo ./FromCrwl.vo
Failure.vio: Failure.v ./Consistency.vio ./Monotonicity.vio ./ToCrwl.vio ./FromCrwl.vio
