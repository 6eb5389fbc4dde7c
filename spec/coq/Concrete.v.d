Concrete.vo Concrete.glob Concrete.v.beautified Concrete.required_vo: Concrete.v ./Consistency.vo
Concrete.vio: Concrete.v ./Consistency.vio
