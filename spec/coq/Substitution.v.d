Substitution.vo Substitution.glob Substitution.v.beautified Substitution.required_vo: Substitution.v ./Consistency.vo
Substitution.vio: Substitution.v ./Consistency.vio
