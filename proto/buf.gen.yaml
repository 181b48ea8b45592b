version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: services/api/generated
    opt:
      - outputServices=generic-definitions
      - outputJsonMethods=false
      - useExactTypes=false
      - importSuffix=.js
