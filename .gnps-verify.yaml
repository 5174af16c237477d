# yaml-language-server: $schema=schemas/project.schema.json
paths: [hdl]
scenarios: [testbenches]
