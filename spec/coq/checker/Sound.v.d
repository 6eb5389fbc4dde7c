checker/Sound.vo checker/Sound.glob checker/Sound.v.beautified checker/Sound.required_vo: checker/Sound.v checker/Check.vo
checker/Sound.vio: checker/Sound.v checker/Check.vio
