Examples.vo Examples.glob Examples.v.beautified Examples.required_vo: Examples.v ./Concrete.vo ./Failure.vo
Examples.vio: Examples.v ./Concrete.vio ./Failure.vio
