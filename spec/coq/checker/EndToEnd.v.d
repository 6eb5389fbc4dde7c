checker/EndToEnd.vo checker/EndToEnd.glob checker/EndToEnd.v.beautified checker/EndToEnd.required_vo: checker/EndToEnd.v ./Failure.vo checker/Sound.vo
checker/EndToEnd.vio: checker/EndToEnd.v ./Failure.vio checker/Sound.vio
