checker/Assumptions.vo checker/Assumptions.glob checker/Assumptions.v.beautified checker/Assumptions.required_vo: checker/Assumptions.v checker/Sound.vo checker/EndToEnd.vo checker/Example.vo
checker/Assumptions.vio: checker/Assumptions.v checker/Sound.vio checker/EndToEnd.vio checker/Example.vio
