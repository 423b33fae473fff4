"""The automation blueprints that come with the integration.

The YAML files here are the only copy in the repository. Home Assistant does not look
for blueprints inside an integration, so `install` copies them to
`blueprints/automation/video_wall` in the configuration folder at each start.
"""
