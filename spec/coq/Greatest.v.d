Greatest.vo Greatest.glob Greatest.v.beautified Greatest.required_vo: Greatest.v ./Relations.vo
Greatest.vio: Greatest.v ./Relations.vio
