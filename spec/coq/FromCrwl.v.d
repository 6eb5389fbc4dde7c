FromCrwl.vo FromCrwl.glob FromCrwl.v.beautified FromCrwl.required_vo: FromCrwl.v ./Union.vo
FromCrwl.vio: FromCrwl.v ./Union.vio
