import { Select, Stack, Switch, Text, TextInput } from "@mantine/core";
import { useSetState } from "@mantine/hooks";

export default function Profile() {
  const [profile, change] = useSetState({ name: "", theme: null, alerts: false });
  return (
    <Stack>
      <TextInput
        id="name"
        label="Name"
        value={profile.name}
        onChange={({ target }) => change({ name: target.value })}
      />
      <Select id="theme" data={["light", "dark"]} value={profile.theme} onChange={(theme) => change({ theme })} />
      <Switch id="alerts" checked={profile.alerts} onChange={({ target }) => change({ alerts: target.checked })} />
      <Text>{JSON.stringify(profile)}</Text>
    </Stack>
  );
}
