Definitions.vo Definitions.glob Definitions.v.beautified Definitions.required_vo: Definitions.v 
Definitions.vio: Definitions.v 
