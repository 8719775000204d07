import { Badge, Button, Modal, Pagination, Table } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { format } from "date-fns";

const PEOPLE = [
  { name: "Ada", since: new Date(2021, 4, 3) },
  { name: "Lin", since: new Date(2023, 10, 20) },
];

export default function People() {
  const [isOpen, { open, close }] = useDisclosure();
  const body = PEOPLE.map(({ name, since }) => [name, <Badge>{format(since, "PPP")}</Badge>]);
  return (
    <>
      <Table data={{ head: ["Name", "Since"], body }} />
      <Pagination total={12} />
      <Button id="invite" onClick={open}>
        Invite
      </Button>
      <Modal opened={isOpen} onClose={close} title="Invite">
        Nobody is waiting.
      </Modal>
    </>
  );
}
