Terms.vo Terms.glob Terms.v.beautified Terms.required_vo: Terms.v ./Definitions.vo ./Lists.vo
Terms.vio: Terms.v ./Definitions.vio ./Lists.vio
