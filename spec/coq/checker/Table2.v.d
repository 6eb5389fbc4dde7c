checker/Table2.vo checker/Table2.glob checker/Table2.v.beautified checker/Table2.required_vo: checker/Table2.v checker/Conclusions.vo checker/Substitution.vo
checker/Table2.vio: checker/Table2.v checker/Conclusions.vio checker/Substitution.vio
